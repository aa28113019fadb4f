#pragma once

#include <cstdint>
#include <vector>

#include "instruments/transport/link.hpp"

namespace panelqc {

using Registers = std::vector<std::uint16_t>;

// Holding registers, by their addresses on the wire, which count from 0. libmodbus frames each request and checks each
// reply. Its bytes go over a Link, so that they have the same deadlines, recording and simulation as any others.
class Modbus {
public:
  enum class Framing { rtu, tcp };

  Modbus(Link link, Framing framing, int unit);
  ~Modbus();
  Modbus(const Modbus&) = delete;
  Modbus& operator=(const Modbus&) = delete;

  [[nodiscard]] Registers read(int address, int count, const std::stop_token& stop);
  [[nodiscard]] int read(int address, const std::stop_token& stop) { return read(address, 1, stop).front(); }
  // Writes the registers, and reads them back.
  void write(int address, const Registers& values, const std::stop_token& stop);
  // Coils and discrete inputs have addresses of their own. A coil is read back.
  void write_coil(int address, bool is_on, const std::stop_token& stop);
  [[nodiscard]] bool read_input(int address, const std::stop_token& stop);
  // `ADDRESS` or `ADDRESS COUNT` reads, and `ADDRESS=VALUE` writes.
  [[nodiscard]] std::string raw(std::string_view request, const std::stop_token& stop);

  [[nodiscard]] Link& link() { return link_; }

private:
  struct Library;

  void exchange(int address, std::size_t reply_data, const std::function<int()>& call, const std::stop_token& stop);

  Link link_;
  Framing framing_;
  std::unique_ptr<Library> library_;
};

}  // namespace panelqc
