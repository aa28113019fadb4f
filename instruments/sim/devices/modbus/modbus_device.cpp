#include "instruments/sim/devices/modbus/modbus_device.hpp"

#include <boost/crc.hpp>

namespace panelqc::sim {
namespace {

enum ModbusFunction : char { read_holding = 3, write_one = 6, write_many = 16 };

constexpr std::size_t tcp_header_size = 6;

int word_at(std::string_view bytes, std::size_t at) {
  return at + 1 < bytes.size() ? static_cast<unsigned char>(bytes[at]) * 256 + static_cast<unsigned char>(bytes[at + 1])
                               : 0;
}

std::string as_word(std::size_t value) { return {static_cast<char>(value / 256), static_cast<char>(value % 256)}; }

// The low byte comes first.
std::string modbus_checksum(std::string_view bytes) {
  const auto word = as_word(boost::crc<16, 0x8005, 0xFFFF, 0, true, true>(bytes.data(), bytes.size()));
  return {word.rbegin(), word.rend()};
}

}  // namespace

bool ModbusDevice::is_whole(std::string_view so_far, bool /*paused*/) const {
  if (over_tcp_) {
    return so_far.size() > tcp_header_size && so_far.size() >= tcp_header_size + word_at(so_far, 4);
  }
  return so_far.size() >= 8 &&
         (so_far[1] != write_many || std::ssize(so_far) >= 9 + static_cast<unsigned char>(so_far[6]));
}

// On a serial line, a frame that is damaged or for another unit gets no answer.
std::string ModbusDevice::execute(std::string_view frame) {
  take(10ms);
  if (over_tcp_) {
    const auto reply = frame[tcp_header_size] + serve(frame.substr(tcp_header_size + 1));
    return std::string{frame.substr(0, 4)} + as_word(reply.size()) + reply;
  }
  const auto checked = frame.substr(0, frame.size() - 2);
  if (static_cast<unsigned char>(frame[0]) != unit_ || !frame.ends_with(modbus_checksum(checked))) {
    return {};
  }
  const auto reply = frame[0] + serve(checked.substr(1));
  return reply + modbus_checksum(reply);
}

std::string ModbusDevice::serve(std::string_view request) {
  const char function = request.empty() ? '\0' : request[0];
  const auto refusal = [&](char why) { return std::string{static_cast<char>(function | 0x80), why}; };
  if (function != read_holding && function != write_one && function != write_many) {
    return refusal(1);
  }
  before_request();
  const int first = word_at(request, 1);
  const int count = function == write_one ? 1 : word_at(request, 3);
  std::string values;
  for (int address = first; address < first + count; ++address) {
    if (!registers_.contains(address)) {
      return refusal(2);
    }
    values += as_word(registers_[address]);
  }
  if (function == read_holding) {
    return std::string{function, static_cast<char>(values.size())} + values;
  }
  for (int i = 0; i < count; ++i) {
    registers_[first + i] = word_at(request, function == write_one ? 3 : 6 + 2 * i);
  }
  after_write();
  return std::string{request.substr(0, 5)};
}

}  // namespace panelqc::sim
