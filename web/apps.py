from django.apps import AppConfig
from django.urls import register_converter

from web.converters import DayConverter


class WebConfig(AppConfig):
    name = "web"

    def ready(self) -> None:
        register_converter(DayConverter, "day")
