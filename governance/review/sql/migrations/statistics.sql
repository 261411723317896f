-- The planner takes a value that is not in its list of common ones for an average one. For a topic or a collection
-- that has few rows or none, it would then read the whole table in date order, expecting to fill a page soon.
-- Beyond this many values, an average one is rare enough to be looked up in its own index.
ALTER TABLE governance.axis_assignment ALTER node_ref SET STATISTICS 500, ALTER entity_collection SET STATISTICS 500;
