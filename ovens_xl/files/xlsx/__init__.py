"""Workbooks in Open XML, usual or Strict: .xlsx and .xlsm."""

from ..container import parsing
from .workbook import Xlsx

__all__ = ["Xlsx", "parsing"]
