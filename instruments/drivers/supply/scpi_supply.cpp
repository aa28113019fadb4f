#include "instruments/drivers/supply/scpi_supply.hpp"

#include <array>

#include <fmt/format.h>

namespace panelqc {

void ScpiSupply::configure(Channel channel, const RailSetting& setting, const std::stop_token& stop) {
  scpi_.link().get_in_step(stop);
  prepare_protection(channel, stop);
  set(channel, fmt::format("VOLT:PROT:LEV {:.3f}", setting.over_voltage.value), stop);
  set(channel, fmt::format("CURR {:.3f}", setting.current_limit.value), stop);
  set(channel, fmt::format("VOLT {:.3f}", setting.voltage.value), stop);
  scpi_.require_no_error(stop);
}

void ScpiSupply::verify(Channel channel, const RailSetting& setting, const std::stop_token& stop) {
  scpi_.expect(on(channel, "VOLT?", stop), setting.voltage.value, volts_tolerance, stop);
  scpi_.expect(on(channel, "CURR?", stop), setting.current_limit.value, amperes_tolerance, stop);
  scpi_.expect(on(channel, "VOLT:PROT:LEV?", stop), setting.over_voltage.value, volts_tolerance, stop);
  verify_protection(channel, stop);
}

bool ScpiSupply::is_on(Channel channel, const std::stop_token& stop) { return flag(channel, "OUTP?", stop); }

Load ScpiSupply::measure(Channel channel, const std::stop_token& stop) {
  return {Volts{number(channel, "MEAS:VOLT?", stop)}, Amperes{number(channel, "MEAS:CURR?", stop)}};
}

Regulation ScpiSupply::regulation(Channel channel, const std::stop_token& stop) {
  const auto reply = scpi_.query(fmt::format("STAT:QUES:INST:ISUM{}:COND?", channel.number), stop);
  const int condition = parse_integer(reply).value_or(-1);
  if (condition < 0) {
    scpi_.link().reject(reply, "a status");
  }
  using enum Regulation;
  return std::array{unregulated, constant_current, constant_voltage, unregulated}.at(condition % 4);
}

void ScpiSupply::set(Channel channel, std::string_view command, const std::stop_token& stop) {
  scpi_.set(on(channel, command, stop));
}

double ScpiSupply::number(Channel channel, std::string_view question, const std::stop_token& stop) {
  return scpi_.number(on(channel, question, stop), stop);
}

bool ScpiSupply::flag(Channel channel, std::string_view question, const std::stop_token& stop) {
  return scpi_.choice(on(channel, question, stop), {"0", "1", "+0", "+1"}, stop) % 2 == 1;
}

void ScpiSupply::expect_flag(Channel channel, std::string_view question, bool value, const std::stop_token& stop) {
  expect(question, flag(channel, question, stop) ? 1 : 0, value ? 1 : 0, 0);
}

}  // namespace panelqc
