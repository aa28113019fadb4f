#include "instruments/drivers/meter/konica_minolta.hpp"

#include <fmt/format.h>

namespace panelqc {

KonicaMinoltaMeter::Reply KonicaMinoltaMeter::ask(std::string_view question, Seconds patience,
                                                  const std::stop_token& stop) {
  link().ask(fmt::format("{}\r", question), patience, stop);
  return next_reply(question);
}

KonicaMinoltaMeter::Reply KonicaMinoltaMeter::next_reply(std::string_view question) {
  Reply reply{.line = std::string{trim(link().read_until("\r"))}};
  const auto parts = split(reply.line, ',');
  const auto code = parts[0].size() == 4 ? parse_integer(parts[0].substr(2)) : std::nullopt;
  if (code && reply.line.starts_with("ER")) {
    link().fail(failure_of(question, parts[0], errors_));
  }
  if (!code || !reply.line.starts_with("OK")) {
    link().reject(reply.line, "this meter's kind of reply");
  }
  reply.flags = *code;
  reply.fields.assign(parts.begin() + 1, parts.end());
  return reply;
}

void KonicaMinoltaMeter::command(std::string_view line, Seconds patience, const std::stop_token& stop) {
  if (const auto reply = ask(line, patience, stop); !reply.fields.empty()) {
    link().reject(reply.line, "a plain OK");
  }
}

}  // namespace panelqc
