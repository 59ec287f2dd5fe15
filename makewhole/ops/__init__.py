"""For the operator: probes, the jobs page, checks of a deployment, and backups."""
