"""A web service that takes the JSON form and returns the file, or the problems.

It needs FastAPI. Start it in this folder with `uvicorn web_service:app`.
"""

from typing import Any

from fastapi import FastAPI, Response
from fastapi.responses import JSONResponse

import reqote_builder as reqote

app = FastAPI(title="REQOTE requests")
BODY = {"requestBody": {"content": {"application/json": {"schema": reqote.json_schema()}}}}


@app.post("/requests", openapi_extra=BODY)
def create_request(request: dict[str, Any]) -> Response:
    try:
        message = reqote.from_dict(request)
    except reqote.InvalidRequest as error:
        return JSONResponse({"problems": [problem.to_dict() for problem in error.problems]}, 422)
    file = reqote.Interchange(message)
    headers = {
        "Content-Disposition": f'attachment; filename="{file.filename}"',
        "X-Warnings": ", ".join(warning.rule for warning in (*message.warnings, *file.warnings)),
    }
    return Response(file.to_bytes(), headers=headers, media_type="application/edifact")
