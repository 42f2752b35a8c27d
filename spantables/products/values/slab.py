"""What a maker declares of the cured slab on a sheet."""

from spantables.products.model import Model


class SlabValues(Model):
    pass
