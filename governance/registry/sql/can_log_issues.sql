SELECT EXISTS (SELECT FROM pg_proc WHERE pronamespace = 'public'::regnamespace AND proname = 'fn_log_issue'
               AND has_function_privilege(oid, 'EXECUTE'))
