#pragma once

#include <filesystem>
#include <functional>

#include "instruments/transport/transport.hpp"

namespace panelqc {

// What the kernel's usbtmc driver offers. A test puts its own in their place.
struct UsbtmcKernel {
  std::filesystem::path classes;  // Has a folder for each device.
  std::filesystem::path devices;
  std::function<int(int descriptor, unsigned long request, void* argument)> control;

  [[nodiscard]] static UsbtmcKernel real();
};

// The kernel cannot announce a reply, so a read blocks, and a stop takes effect only once it has returned.
[[nodiscard]] std::unique_ptr<Transport> make_usbtmc_transport(const Address& address,
                                                               UsbtmcKernel kernel = UsbtmcKernel::real());

}  // namespace panelqc
