"""What every package needs: errors, actors, roles, SQL files, transactions and locks."""
