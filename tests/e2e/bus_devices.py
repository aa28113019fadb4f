"""Runs a command beside an I2C or SPI device that umockdev makes. Start it under umockdev-wrapper.

Usage: bus_devices.py ANSWER COMMAND... Each read of /dev/i2c-7 or /dev/spidev0.0 gives the bytes ANSWER, which are in hex.
It prints what the command printed, and then each transfer that the device saw.
"""
import struct
import subprocess
import sys

import gi

gi.require_version("UMockdev", "1.0")
from gi.repository import UMockdev  # noqa: E402

# These are from the kernel's linux/i2c-dev.h, linux/i2c.h and linux/spi/spidev.h.
I2C_RDWR = 0x0707
I2C_MSG = struct.Struct("HHHP")
SPI_IOC_WR_MODE = 0x40016B01
SPI_IOC_TRANSFER = struct.Struct("QQIIHB5x")


class Controller(UMockdev.IoctlBase):
    def __init__(self, answer: bytes) -> None:
        super().__init__()
        self.answer = answer
        self.seen: list[str] = []
        self.mode = -1

    def exchange(self, buffer: UMockdev.IoctlData, length: int, reads: bool) -> str:
        if reads:
            buffer.update(0, self.answer[:length].ljust(length, b"\xff"))
            return f"read {length}"
        return bytes(buffer.retrieve()).hex()

    def transfer_i2c(self, client: UMockdev.IoctlClient) -> int:
        transaction = client.get_arg().resolve(0, struct.calcsize("PI0P"))
        count = struct.unpack_from("PI", bytes(transaction.retrieve()))[1]
        messages = transaction.resolve(0, count * I2C_MSG.size)
        parts = []
        for index, (address, flags, length, _) in enumerate(I2C_MSG.iter_unpack(bytes(messages.retrieve()))):
            buffer = messages.resolve((index + 1) * I2C_MSG.size - struct.calcsize("P"), length)
            parts.append(f"{address:#x} {self.exchange(buffer, length, flags == 1)}")
        self.seen.append(", ".join(parts))
        return count

    def transfer_spi(self, client: UMockdev.IoctlClient) -> int:
        transfers = client.get_arg().resolve(0, client.get_request() >> 16 & 0x3FFF)
        parts = []
        for index, (sent, _, length, hertz, _, bits) in enumerate(SPI_IOC_TRANSFER.iter_unpack(bytes(transfers.retrieve()))):
            buffer = transfers.resolve(index * SPI_IOC_TRANSFER.size + (0 if sent else 8), length)
            parts.append(f"{bits} bits at {hertz} {self.exchange(buffer, length, not sent)}")
        self.seen.append(f"mode {self.mode}, " + ", ".join(parts))
        return 0

    def do_handle_ioctl(self, client: UMockdev.IoctlClient) -> bool:
        if client.get_request() == SPI_IOC_WR_MODE:
            self.mode = bytes(client.get_arg().resolve(0, 1).retrieve())[0]
            client.complete(0, 0)
        else:
            client.complete(self.transfer_i2c(client) if client.get_request() == I2C_RDWR else self.transfer_spi(client), 0)
        return True


def main(answer: str, *command: str) -> None:
    bed = UMockdev.Testbed.new()
    controller = Controller(bytes.fromhex(answer))
    for name, subsystem, number in (("i2c-7", "i2c-dev", "89:7"), ("spidev0.0", "spidev", "153:0")):
        bed.add_from_string(f"P: /devices/{name}\nN: {name}=00\nE: SUBSYSTEM={subsystem}\nE: DEVNAME=/dev/{name}\nA: dev={number}\n")
        bed.attach_ioctl(f"/dev/{name}", controller)
    subprocess.run(command, check=False)
    print(*controller.seen, sep="\n")


main(*sys.argv[1:])
