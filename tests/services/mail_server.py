from email import message_from_bytes, policy

from aiosmtpd.controller import Controller

from tests.support.services import PATIENCE_SECONDS, free_port


class MailServer:
    """Real SMTP on loopback. It keeps what it is sent."""

    def __init__(self):
        self.received = []
        self.unknown_addresses = set()
        self.port = free_port()
        self._controller = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()

    def url(self):
        return f"smtp://127.0.0.1:{self.port}"

    def start(self):
        options = {"server_hostname": "localhost", "ready_timeout": PATIENCE_SECONDS}
        self._controller = Controller(self, hostname="127.0.0.1", port=self.port, **options)
        self._controller.start()

    def stop(self):
        if self._controller:
            self._controller.stop()
            self._controller = None

    async def handle_RCPT(self, server, session, envelope, address, options):
        if address in self.unknown_addresses:
            return f"550 There is no {address} here"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        self.received.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"
