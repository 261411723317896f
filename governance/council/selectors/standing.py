from governance.council.selectors.status import vote_status as standing_of  # noqa: F401
