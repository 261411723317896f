"""The agents' API as MCP tools. It reaches the console over HTTP, and never opens the database."""
