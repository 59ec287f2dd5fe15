from django.urls import path

from makewhole.single_qse.views import ercot_number, set_up

app_name = "single_qse"
urlpatterns = [
    path("start/<str:token>/", set_up.first_account, name="first_account"),
    path("set-up/", set_up.units, name="units"),
    path("set-up/market-data/", set_up.market_data, name="market_data"),
    path("set-up/period/", set_up.period, name="period"),
    path("qse/<int:qse>/disputes/ercot-number/", ercot_number.record, name="ercot_number"),
]
