"""Serves a PLC by pymodbus, a label printer and an MES on loopback, and says their ports on its standard error.

It appends each label to labels.zpl, and answers GET /coils with the PLC's first two coils.
"""

import asyncio
import http.server
import json
import socketserver
import sys
import threading
import urllib.parse

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext

try:
    from pymodbus.server import ModbusTcpServer
except ImportError:
    from pymodbus.server.async_io import ModbusTcpServer

plc = ModbusSlaveContext(**{name: ModbusSequentialDataBlock(0, [0] * 200) for name in ("di", "co", "hr")})


class Printer(socketserver.StreamRequestHandler):
    def handle(self):
        label = self.rfile.read()
        with open("labels.zpl", "ab") as file:
            file.write(label)


class Mes(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        name = urllib.parse.unquote(self.path.split("/")[-1])
        if name == "clamp":
            plc.setValues(2, 0, [1])
        answers = {"coils": [int(coil) for coil in plc.getValues(1, 0, 2)], "ODD": {"ok": True}}
        self.send_response(500 if name == "DOWN" else 200)
        self.end_headers()
        self.wfile.write(json.dumps(answers.get(name, {"allowed": "HELD" not in name, "reason": f"{name} is on hold."})).encode())

    def log_message(self, *_):
        pass


async def main():
    servers = [socketserver.TCPServer(("127.0.0.1", 0), Printer), http.server.HTTPServer(("127.0.0.1", 0), Mes)]
    for server in servers:
        threading.Thread(target=server.serve_forever, daemon=True).start()
    modbus = ModbusTcpServer(ModbusServerContext(plc, single=True), address=("127.0.0.1", 0))
    serving = asyncio.create_task(modbus.serve_forever())
    while not (listener := getattr(modbus, "server", None) or getattr(modbus, "transport", None)):
        await asyncio.sleep(0.01)
    print(listener.sockets[0].getsockname()[1], *(each.server_address[1] for each in servers), "listening", file=sys.stderr, flush=True)
    await serving


asyncio.run(main())
