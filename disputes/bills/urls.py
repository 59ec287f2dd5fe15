from django.urls import path

from disputes.bills import views

app_name = "bills"
urlpatterns = [
    path("qse/<int:qse>/bill/", views.bills, name="bills"),
    path("qse/<int:qse>/bill/enter/", views.enter, name="enter"),
    path("qse/<int:qse>/bill/<int:bill_id>/take-back/", views.take_back, name="take_back"),
]
