"""The one round loop, with its schedules, tasks and records. Nothing here knows any geometry."""
