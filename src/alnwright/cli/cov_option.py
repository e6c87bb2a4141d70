"""--cov, which `pairs` and `render` share."""

import click

from alnwright.analysis.covariation.significant import check_columns, misfit
from alnwright.cli.messages import warn
from alnwright.formats.rscape import CovFile, read_cov
from alnwright.model.alignment import Alignment

cov_option = click.option("--cov", "cov_path", metavar="FILE", help="R-scape's .cov file for this alignment.")


def read_fitting_cov(path: str, alignment: Alignment) -> CovFile:
    cov = read_cov(path)
    check_columns(cov, alignment)
    if doubt := misfit(cov, alignment):
        warn(path, f"the file does not fit the alignment: {doubt}")
    return cov
