"""The audit: what each paper printed, and whether it holds.

Each subpackage is one paper, with the functions `equation` and `table`. `ledger` has the verdicts. `notation`,
`summation`, `forms` and `audit` are the tools that a paper is written with.

Every paper has the same rooms:

    _formulas      its formulas as printed, beside their corrections
    _forms.py      each formula's number, subject and condition
    _tables.py     its tables
    _checks        what decides each verdict
    printed.json   its printed numbers, if it has any
    record.json    the committed rows of its ledger

The first two, like `notation`, `summation` and `forms`, import mpmath and nothing heavier.
"""
