"""Background work. The database is the record of it; Celery carries only a Job's id."""
