#pragma once

#include "station/app/reporting.hpp"
#include "station/web/server/route.hpp"

namespace panelqc {

// A request that takes the filters of runs, and some more fields.
struct Query {
  Query(const Request& request, Names more) : fields{request.takes(with_filter(std::move(more)))} {
    const auto text = [&](std::string_view key) { return fields.text_or(key, ""); };
    const auto* simulated = fields.find("simulated");
    filter =
        checked({text("serial"), text("panel"), text("lot"), text("verdict"), text("sequence"), text("supplier"),
                 text("from"), text("to"), simulated != nullptr ? std::optional{simulated->boolean()} : std::nullopt,
                 text("bench"), whole_number(fields, "slot").value_or(0)});
  }

  static Names with_filter(Names keys) {
    keys.insert(keys.end(), {"serial", "panel", "lot", "verdict", "sequence", "supplier", "from", "to", "simulated",
                             "bench", "slot"});
    return keys;
  }

  Fields fields;
  RunFilter filter;
};

}  // namespace panelqc
