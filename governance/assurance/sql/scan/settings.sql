-- Without statistics, as after a bulk load, the planner can pick a nested loop that is quadratic.
SET LOCAL enable_nestloop = off;
SET LOCAL work_mem = '64MB';
SET LOCAL jit = off;
