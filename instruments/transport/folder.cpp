#include <fstream>
#include <utility>

#include "core/text.hpp"
#include "instruments/transport/transport.hpp"

namespace panelqc {
namespace {

class FolderTransport final : public Transport {
public:
  explicit FolderTransport(std::filesystem::path folder) : folder_{std::move(folder)} {}

  void open(Time /*deadline*/, const std::stop_token& /*stop*/) override { reply_.clear(); }

  void write(std::string_view bytes, Time /*deadline*/) override {
    std::ifstream file{folder_ / trim(bytes)};
    reply_.clear();
    std::getline(file, reply_);
    reply_ += '\n';
  }

  std::string read_some(Time /*deadline*/, const std::stop_token& /*stop*/) override {
    return std::exchange(reply_, {});
  }

private:
  std::filesystem::path folder_;
  std::string reply_;
};

}  // namespace

std::unique_ptr<Transport> make_folder_transport(const std::filesystem::path& folder) {
  return std::make_unique<FolderTransport>(folder);
}

}  // namespace panelqc
