from django.urls import path

from makewhole.ops.views import jobs, metrics, probes, setup

app_name = "ops"
urlpatterns = [
    path("health/", probes.health, name="health"),
    path("ready/", probes.ready, name="ready"),
    path("metrics", metrics.scrape, name="metrics"),
    path("setup/<str:token>/", setup.set_up, name="setup"),
    path("jobs/", jobs.jobs, name="jobs"),
    path("jobs/retry/", jobs.retry, name="retry"),
    path("jobs/dismiss/", jobs.dismiss, name="dismiss"),
]
