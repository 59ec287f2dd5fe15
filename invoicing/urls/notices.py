from django.urls import path

from invoicing.views import notices

app_name = "notices"
urlpatterns = [
    path("notices/", notices.notice_list, name="list"),
    path("notices/<int:notice_id>/", notices.notice, name="notice"),
    path("notices/<int:notice_id>/notice.pdf", notices.pdf, name="pdf"),
]
