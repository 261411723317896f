"""The node contract, the axis explorer and the entity page."""
