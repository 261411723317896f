"""The API's views, each with the shapes of its request and reply."""
