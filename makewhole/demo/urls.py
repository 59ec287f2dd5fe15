from django.urls import path

from makewhole.demo import views

app_name = "demo"
urlpatterns = [
    path("demo/", views.choose_role, name="roles"),
    path("demo/tour/", views.take_tour, name="tour"),
    path("demo/files/<name>", views.sample_file, name="file"),
    path("demo/mail/", views.outbox, name="outbox"),
]
