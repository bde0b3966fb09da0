"""What the book's panels compute. This runs in the reader's browser, on Pyodide, where there is no NumPy or SciPy.

So it imports only mpmath and the papers' light modules, and none of it needs an `__init__` file.
"""
