from ..book import explained, show

__all__ = ["explained", "show"]
