"""Turns each `Route` into OpenAPI, with the headers and errors that follow from it."""

import inspect
from typing import Any, Final

from drf_spectacular.extensions import (
    OpenApiAuthenticationExtension,
    OpenApiSerializerExtension,
    OpenApiSerializerFieldExtension,
)
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, OpenApiResponse, extend_schema_serializer
from rest_framework import serializers

from api.protocol import fields, idempotency, problems
from api.protocol.access import BearerToken
from api.protocol.routes import Route

HEADER: Final = "header"
SUCCESSES = {200: "Done", 201: "Made", 202: "Begun: poll its Location", 204: "Done"}


@extend_schema_serializer(component_name="Error")
class ErrorShape(fields.Shape):
    """One fault, and where it is."""

    detail = serializers.CharField()
    pointer = serializers.CharField(required=False, help_text="A JSON Pointer into the body.")
    parameter = serializers.CharField(required=False, help_text="Of the query.")
    file = serializers.CharField(required=False)
    row = serializers.IntegerField(required=False)
    column = serializers.CharField(required=False)
    value = serializers.CharField(required=False)
    count = serializers.IntegerField(required=False, help_text="How many similar errors this one represents.")


class ProblemShape(fields.Shape):
    """RFC 9457 problem details."""

    type = serializers.CharField(help_text="Such as `urn:makewhole:problem:invalid`. Act on this.")
    title = serializers.CharField()
    status = serializers.IntegerField()
    detail = serializers.CharField(help_text="For a person. Its wording may change.")

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | {"errors": ErrorShape(many=True)}  # a serializer has its own `errors`


class RouteSchema(AutoSchema):
    @property
    def _handler(self) -> Any:
        return getattr(self.view, self.method.lower())

    @property
    def route(self) -> Route:
        return self._handler.route

    def get_operation_id(self) -> str:
        return self.route.name

    def get_summary(self) -> str:
        return (inspect.getdoc(self._handler) or "").partition("\n")[0].removesuffix(".")

    def get_description(self) -> str:  # type: ignore[override]
        more = (inspect.getdoc(self._handler) or "").partition("\n")[2].strip()
        needs = f"Needs the scope `{self.route.scope}`" if self.route.scope else "Any token will do"
        roles = " or ".join(role.label for role in self.route.roles)
        return f"{more}\n\n{needs}{roles and f', and the role {roles}'}.".strip()

    def get_request_serializer(self) -> Any:
        bodies = {"application/json": self.route.json, "multipart/form-data": self.route.form}
        return {media_type: shape for media_type, shape in bodies.items() if shape}

    def get_response_serializers(self) -> Any:
        responses: dict[Any, OpenApiResponse] = {}
        for status, given in self.route.gives.items():
            if isinstance(given, str):
                # A generated client takes the first type that it knows, and reads only this one as bytes.
                for media_type in ("application/octet-stream", given):
                    responses[status, media_type] = OpenApiResponse(OpenApiTypes.BINARY, "The file")
            else:
                responses[status] = OpenApiResponse(given, SUCCESSES[status])
        for status in self._refusals():
            responses[status, problems.MEDIA_TYPE] = OpenApiResponse(
                ProblemShape, problems.KINDS[status].title
            )
        return responses

    def get_override_parameters(self) -> list[Any]:
        route = self.route
        parameters: list[Any] = [
            OpenApiParameter("Retry-After", int, HEADER, description="In seconds.", response=[202, 429])
        ]
        if route.query is not fields.Shape:
            parameters.append(route.query)
        if self.method == "POST":
            about = "Makes a retry safe: the same request again gets the first answer."
            parameters.append(
                OpenApiParameter(idempotency.HEADER, str, HEADER, description=about, pattern=idempotency.KEY)
            )
        if route.tagged:
            parameters.append(OpenApiParameter("ETag", str, HEADER, response=[200, 201]))
        if self._needs_tag:
            about = "The ETag that you last read, or `*`."
            parameters.append(OpenApiParameter("If-Match", str, HEADER, required=True, description=about))
        if 202 in route.gives:
            parameters.append(OpenApiParameter("Location", str, HEADER, required=True, response=[202]))
        return parameters

    def get_serializer_name(self, serializer: Any, direction: Any) -> str:
        return str(type(serializer).__name__.removesuffix("Shape"))

    @property
    def _needs_tag(self) -> bool:
        return self.route.tagged and self.method in ("PUT", "DELETE")

    def _refusals(self) -> list[int]:
        return sorted(
            [
                *(400, 401, 422, 429),
                *([403] if self.route.scope else []),
                *([404] if "{" in self.path else []),
                *([409] if self.method != "GET" or "}/" in self.path else []),
                *([410] if any(isinstance(given, str) for given in self.route.gives.values()) else []),
                *([413, 415] if self.method != "GET" else []),
                *([412, 428] if self._needs_tag else []),
            ]
        )


def share_problems(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Each kind of problem is written out once, and referred to."""
    shared = {}
    for responses in (each["responses"] for path in result["paths"].values() for each in path.values()):
        for status in responses:
            if kind := problems.KINDS.get(int(status)):
                shared[kind.name] = responses[status]
                responses[status] = {"$ref": f"#/components/responses/{kind.name}"}
    result["components"] = {"responses": dict(sorted(shared.items())), **result["components"]}
    return result


class ShapeSchema(OpenApiSerializerExtension):
    target_class: Any = fields.Shape
    match_subclasses = True

    def map_serializer(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        self.target_class = self.target  # which is what the inherited method describes
        schema = super().map_serializer(auto_schema, direction)
        if direction == "request":
            return schema | {"additionalProperties": False}
        if isinstance(self.target, ErrorShape):  # only an error leaves out what it does not know
            return schema
        return schema | {"required": list(schema["properties"])}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer", "description": "Make one on the page “API tokens”."}


class DecimalSchema(OpenApiSerializerFieldExtension):
    target_class = fields.Decimal
    match_subclasses = True

    def map_serializer_field(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        if direction == "request":
            # In OpenAPI 3.0, null counts only beside a type.
            or_null = {"nullable": True} if self.target.allow_null else {}
            either = [{"type": "string", "pattern": fields.DECIMAL, **or_null}, {"type": "number"}]
            return {"oneOf": either, "example": self.target.example}
        places = r"\.[0-9]{2}" if isinstance(self.target, fields.Money) else r"(\.[0-9]+)?"
        return {"type": "string", "pattern": f"^-?[0-9]+{places}$", "example": self.target.example}
