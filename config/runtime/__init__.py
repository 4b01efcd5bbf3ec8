"""What runs the product as processes: the command, its servers, the supervisor, backups and monitoring."""
