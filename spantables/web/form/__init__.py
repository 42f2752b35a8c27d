"""The form: its fields follow from the declarations of the inputs and of the products."""
