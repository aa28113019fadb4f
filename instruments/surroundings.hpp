#pragma once

#include "instruments/drivers.hpp"

namespace panelqc {

// All of the outside world that a run can reach. Whoever stands between a run and these sees everything that it does.
struct Surroundings {
  Connector connector;
  Clock& clock;
  Operator& person;
};

}  // namespace panelqc
