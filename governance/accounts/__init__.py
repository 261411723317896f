"""People, sign-in and hardening."""
