"""The pages for requests, policies and seats."""
