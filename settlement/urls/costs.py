from django.urls import path

from settlement.views import cost_review, own_costs

app_name = "costs"
urlpatterns = [
    path("market/costs/", cost_review.records, name="list"),
    path("market/costs/proxy/", cost_review.proxy, name="proxy"),
    path("market/costs/<int:record_id>/", cost_review.record, name="record"),
    path("market/costs/<int:record_id>/decide/", cost_review.decide, name="decide"),
    path("market/costs/<int:record_id>/withdraw/", own_costs.withdraw, name="withdraw"),
    path("market/costs/<int:record_id>/files/<int:file_id>/", cost_review.file, name="file"),
    path("qses/<int:qse>/costs/", own_costs.resources, name="own"),
    path("qses/<int:qse>/costs/new/", own_costs.submit, name="submit"),
]
