"""Whom the app answers, and what its pages may load.

The key is in every address and in no cookie, since a cookie goes to all ports of a machine.
"""

import secrets
from typing import Any

from flask import Flask, Response, g, request

HOST = "127.0.0.1"
POLICY = (
    "default-src 'none'; script-src 'nonce-{nonce}'; style-src 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; "
    "frame-ancestors 'none'"
)
REFUSAL = "This address is refused. Open the one that `wordfreq app` printed, with its key.\n"


def guard(site: Flask, key: str, port: int) -> None:
    hosts = {f"{HOST}:{port}", f"localhost:{port}"}

    @site.before_request
    def refuse_strangers() -> Response | None:
        g.nonce = secrets.token_urlsafe()
        g.key = key
        host = request.headers.get("Host")
        is_from_here = host in hosts and request.origin in (None, f"http://{host}")
        has_key = secrets.compare_digest(request.args.get("key", "").encode(), key.encode())
        if is_from_here and has_key:
            return None
        return Response(REFUSAL, 403, mimetype="text/plain")

    @site.url_defaults
    def add_the_key(_: str, values: dict[str, Any]) -> None:
        values["key"] = key

    @site.after_request
    def confine(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = POLICY.format(nonce=g.nonce)
        response.headers["Referrer-Policy"] = "same-origin"
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response
