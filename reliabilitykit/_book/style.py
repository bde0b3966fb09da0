from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import book


def panels() -> tuple[Figure, Axes]:
    return book.axes("")
