"""A minimal OpenID Connect provider on loopback. It signs in whoever `claims` describes."""

import base64
import hashlib
import json
import secrets
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt
from cryptography.hazmat.primitives.asymmetric import rsa

CLIENT, SECRET = "console", "a-secret-for-tests"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        url, issuer = urlsplit(self.path), self.server.issuer
        query = dict(parse_qsl(url.query))
        if url.path == "/authorize":
            code = secrets.token_hex(8)
            self.server.grants[code] = query
            self.send_response(302)
            self.send_header(
                "Location", f"{query['redirect_uri']}?{urlencode({'code': code, 'state': query['state']})}"
            )
            self.end_headers()
        elif url.path == "/userinfo":
            self.reply(self.server.claims)
        elif url.path == "/keys":
            key = jwt.algorithms.RSAAlgorithm.to_jwk(self.server.key.public_key(), as_dict=True)
            self.reply({"keys": [key | {"kid": "1"}]})
        else:
            paths = {"authorization_endpoint": "authorize", "token_endpoint": "token", "userinfo_endpoint": "userinfo"}
            base, paths = issuer.rstrip("/"), {k: v for k, v in paths.items() if k not in self.server.lacks}
            found = {"issuer": issuer, "jwks_uri": f"{base}/keys"} | {k: f"{base}/{v}" for k, v in paths.items()}
            # The raw request line: the server itself tidies a path that starts with two slashes.
            self.reply(found, 200 if " /.well-known/" in self.requestline else 404)

    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        grant = self.server.grants.pop(form["code"], {})
        proof = base64.urlsafe_b64encode(hashlib.sha256(form["code_verifier"].encode()).digest()).decode().rstrip("=")
        if (form["client_secret"], proof) != (SECRET, grant.get("code_challenge")):
            return self.reply({"error": "invalid_grant"}, 400)
        now = int(time.time())
        claims = {"iss": self.server.issuer, "aud": CLIENT, "iat": now, "exp": now + 60} | self.server.claims
        token = jwt.encode(claims, self.server.key, "RS256", headers={"kid": "1"})
        self.reply({"access_token": "token", "token_type": "Bearer", "id_token": token})

    def reply(self, body, status=200):
        self.send_response(status)
        self.send_header("Content-Type", "application/json")
        self.end_headers()
        self.wfile.write(json.dumps(body).encode())

    def log_message(self, *args):
        pass


@contextmanager
def provider():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.issuer, server.grants, server.claims = f"http://127.0.0.1:{server.server_port}", {}, {}
        server.lacks = set()
        server.key = rsa.generate_private_key(65537, 2048)
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        yield server
        server.shutdown()
