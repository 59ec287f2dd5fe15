from django.urls import path

from settlement.views import cap_watch

app_name = "caps"
urlpatterns = [
    path("market/caps/", cap_watch.watch, name="watch"),
    path("market/caps/<int:year>/", cap_watch.watch, name="year"),
]
