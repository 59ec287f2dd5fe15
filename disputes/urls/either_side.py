from django.urls import path

from disputes.views import either_side

app_name = "disputes"
urlpatterns = [
    path("disputes/<int:dispute_id>/", either_side.dispute, name="dispute"),
    path("evidence/<int:evidence_id>/", either_side.evidence_file, name="evidence_file"),
    path("letters/<int:letter_id>/", either_side.letter, name="letter"),
    path("letters/<int:letter_id>/pdf/", either_side.letter_file, name="letter_pdf"),
]
