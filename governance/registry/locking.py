from governance.registry.selectors.lookup import find_axis

__all__ = ["find_axis"]
