"""The optional dependencies, and the error that names the extra which brings them."""

import importlib.util


class MissingExtra(ImportError):
    """A feature needs packages that the plain install leaves out."""


def require(extra: str, *modules: str) -> None:
    if missing := [module for module in modules if importlib.util.find_spec(module) is None]:
        raise MissingExtra(
            f"this needs the extra reliabilitykit[{extra}] ({', '.join(missing)} not found); "
            f'in a clone of the project, run: pip install ".[{extra}]"'
        )
