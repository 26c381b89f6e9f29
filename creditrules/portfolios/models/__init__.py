"""Portfolios with their uploads and revisions, runs, impacts, overrides, and stored bytes."""

from creditrules.portfolios.models.overrides import Override
from creditrules.portfolios.models.portfolios import Assignment, Portfolio, Revision, Upload
from creditrules.portfolios.models.rereadings import Rereading
from creditrules.portfolios.models.runs import Impact, ImpactChunk, Run, RunChunk
from creditrules.portfolios.models.stored import (
    FORMAT,
    RESULT_FORMAT,
    Block,
    Corrections,
    FilePart,
    ResultBlock,
    StagedFile,
    StoredFile,
    StoredTable,
)

__all__ = [
    "FORMAT",
    "RESULT_FORMAT",
    "Assignment",
    "Block",
    "Corrections",
    "FilePart",
    "Impact",
    "ImpactChunk",
    "Override",
    "Portfolio",
    "Rereading",
    "ResultBlock",
    "Revision",
    "Run",
    "RunChunk",
    "StagedFile",
    "StoredFile",
    "StoredTable",
    "Upload",
]
