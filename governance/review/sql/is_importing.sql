-- An import holds its axis's gate until it ends. The key is that of `Lock.GATE` in core/locks.py.
SELECT EXISTS (SELECT FROM public.axis_registry
               WHERE NOT pg_try_advisory_xact_lock_shared(hashtext('governance'), hashtext('gate:' || axis_code)))
