"""What a deck's file may say of each sheet, by subject."""
