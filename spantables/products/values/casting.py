"""What a maker's tests say of the bare sheet over its supports."""

from spantables.products.model import Model


class CastingValues(Model):
    pass
