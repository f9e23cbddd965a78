"""Life data, the reader of files that hold it, and the bundled data sets."""

from burnin.data.datasets import load_dataset
from burnin.data.life_data import LifeData
from burnin.data.reader import read_life_data

__all__ = ["LifeData", "load_dataset", "read_life_data"]
