from django.urls import include, path

from makewhole.home import home

urlpatterns = [
    path("", home, name="home"),
    path("account/", include("allauth.urls")),
    path("", include("jobs.urls")),
    path("", include("disputes.urls")),
]
