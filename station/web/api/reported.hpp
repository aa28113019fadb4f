#pragma once

#include "reports/json/document_json.hpp"
#include "station/web/server/route.hpp"

namespace panelqc {

// Answers with the JSON, and in its field `report` with the same as a document in the request's language.
[[nodiscard]] inline Response reported(Json json, const Document& document, const Request& request,
                                       const Settings& settings) {
  json["report"] = json_of(translated(document, branding_for(request, settings).words()));
  return {dump(json)};
}

}  // namespace panelqc
