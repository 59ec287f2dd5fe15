from django.urls import path

from disputes.packages import views

app_name = "packages"
urlpatterns = [
    path("qse/<int:qse>/package/", views.package, name="package"),
    path("qse/<int:qse>/package/<int:package_id>/zip/", views.download, name="download"),
    path("qse/<int:qse>/estimate/workbook/", views.workbook, name="workbook"),
]
