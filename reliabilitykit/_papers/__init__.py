"""The audit: what each paper printed, and whether it holds.

Each subpackage is one paper. It has a `TITLE`, a function `rows`, and its committed `record.json`. The modules
beside them are the tools that they share.
"""
