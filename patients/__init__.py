"""The clinic: records, access, services, tasks, pages and APIs."""
