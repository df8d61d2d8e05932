"""The JSON Schema of policy.toml, with which an editor checks a bundle as it is typed."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from console.policy.schema import Manifest


def manifest_json_schema() -> str:
    """Return the text of the schema, which is also kept as resources/policy.schema.json."""
    schema = Manifest.model_json_schema(
        ref_template="#/definitions/{model}", schema_generator=_TomlSchema
    )
    schema["definitions"] = schema.pop("$defs")
    return json.dumps({"$schema": _TomlSchema.schema_dialect, **schema}, indent=2) + "\n"


class _TomlSchema(GenerateJsonSchema):
    """Writes Draft 4, which TOML editors support, and leaves out null, which TOML lacks."""

    schema_dialect = "http://json-schema.org/draft-04/schema#"

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        # An editor would offer an empty default as a value, and the console refuses most.
        if schema["default"] in (None, ""):
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def literal_schema(self, schema: Any) -> JsonSchemaValue:
        literal = super().literal_schema(schema)
        literal.pop("const", None)
        return literal | {"enum": schema["expected"]}

    def dict_schema(self, schema: Any) -> JsonSchemaValue:
        table = super().dict_schema(schema)
        if names := table.pop("propertyNames", {}).get("enum"):
            table["properties"] = dict.fromkeys(names, table["additionalProperties"])
        return table | {"additionalProperties": False}
