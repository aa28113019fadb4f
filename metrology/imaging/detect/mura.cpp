#include "metrology/imaging/detect/mura.hpp"

#include <opencv2/imgproc.hpp>

#include "metrology/imaging/common/images.hpp"
#include "metrology/imaging/detect/cells.hpp"
#include "metrology/imaging/detect/shading.hpp"
#include "metrology/signal/filters.hpp"

namespace panelqc {
namespace {

constexpr double doubtful_semu = 1;
constexpr double sure_semu = 1.5;

struct Patch {
  cv::Mat cells;  // A mask of the whole picture.
  Blemish mura;
};

// The result is in percent. A median leaves any patch that fills under half its window, whatever its shape, and takes
// away any slope that runs on to the edge.
cv::Mat against_surroundings(const cv::Mat& percent) {
  constexpr int window = 25;
  constexpr double levels_per_percent = 12;
  cv::Mat levels;
  percent.convertTo(levels, CV_8U, levels_per_percent, 128);
  cv::medianBlur(levels, levels, window);
  cv::Mat surroundings;
  levels.convertTo(surroundings, CV_32F, 1 / levels_per_percent, -128 / levels_per_percent);
  return smoothed(percent - surroundings, 1);
}

cv::Mat patch_around(cv::Point seed, const cv::Mat& mask) {
  cv::Mat filled = mask.clone();
  cv::floodFill(filled, seed, 1, nullptr, {}, {}, 8);
  return filled == 1;
}

// The roughness of a sound backlight, and the noise, as a deviation. A panel that is mura all over must not pass that
// off as its texture, so only the noise may be more than a sound backlight's.
double texture_of(const cv::Mat& percent, const cv::Mat& contrast, Percent banding) {
  constexpr double roughest_backlight = 1.1;
  constexpr double noise_left_by_smoothing = 0.33;
  const double noise = noise_left_by_smoothing * noise_of(percent - smoothed(percent, 1));
  return std::min(noise_of(contrast), std::hypot(roughest_backlight, noise, banding.value / 2.5));
}

// The LEDs, the frame and its tapes all show near the edge of a sound panel. The result is in percent.
cv::Mat1f usual_at_the_rim(cv::Size size) {
  constexpr double at_the_edge = 10;
  const double width = 0.035 * std::min(size.width, size.height);
  cv::Mat1f usual(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const int inset = std::min({x, y, size.width - 1 - x, size.height - 1 - y});
      usual(y, x) = static_cast<float>(at_the_edge * std::exp(-inset / width));
    }
  }
  return usual;
}

// Where the light falls off steeply, no smooth surface follows it closely. The result is in percent for each cell.
cv::Mat slope_of_shading(const cv::Mat& light, const cv::Mat& percent, int side) {
  cv::Mat shading;
  cv::log(cv::max(light, 1e-9), shading);
  shading = shrunk_to(100 * shading - percent, side);
  cv::Mat across;
  cv::Mat down;
  cv::Sobel(shading, across, CV_32F, 1, 0, 3, 1.0 / 8);
  cv::Sobel(shading, down, CV_32F, 0, 1, 3, 1.0 / 8);
  cv::magnitude(across, down, across);
  cv::dilate(across, across, cv::Mat::ones(9, 9, CV_8U));
  return across;
}

// The median that finds a patch is itself lifted by it. So its contrast is measured against a ring that clears its
// skirt.
Percent mean_contrast(const cv::Mat& percent, const cv::Mat& patch) {
  cv::Mat distances;
  cv::distanceTransform(patch, distances, cv::DIST_L2, 3);
  const double radius = std::min(cv::norm(distances, cv::NORM_INF), 0.15 * std::min(patch.cols, patch.rows));
  cv::distanceTransform(~patch, distances, cv::DIST_L2, 3);
  const cv::Mat ring = (distances > 1.2 * radius) & (distances <= 2 * radius + 1);
  return {std::abs(cv::mean(percent, patch)[0] - quantile_of(percent, 0.5, ring))};
}

// The panel at one scale. All four are in percent, and of one size.
struct Scale {
  cv::Mat percent;                                           // The light, less its shading.
  cv::Mat contrast;                                          // The same against its surroundings.
  cv::Mat usual;                                             // As much contrast as a sound panel shows at each place.
  cv::Mat of_creases{cv::Mat::zeros(usual.size(), CV_32F)};  // So much more may a crease in its shading show.
};

// A patch is sure if it has more contrast than any crease. A small one is doubtful with less, since no crease is small.
void add_patches(const Scale& scale, const Cells& cells, std::vector<Patch>& found) {
  constexpr double doubtful_share = 0.8;
  constexpr double least_square_millimetres_of_a_crease = 80;
  const auto& contrast = scale.contrast;
  const double side = cells.size.value * cells.values.cols / contrast.cols;
  cv::Mat sizes = cv::abs(contrast);
  sizes.setTo(0, sizes < doubtful_share * scale.usual);
  for (std::size_t tried = 0; tried < 2 * most_patches; ++tried) {
    double peak = 0;
    cv::Point top;
    cv::minMaxLoc(sizes, nullptr, &peak, nullptr, &top);
    if (semu({peak}, side * side * contrast.size().area()) < doubtful_semu) {
      return;
    }
    const auto patch = patch_around(top, contrast / contrast.at<float>(top) >= 0.5);
    sizes.setTo(0, grown(patch, 1));
    const double area = cv::countNonZero(patch) * side * side;
    const bool may_be_a_crease = area >= least_square_millimetres_of_a_crease;
    const double over_creases = cv::norm(contrast / (scale.usual + scale.of_creases), cv::NORM_INF, patch);
    const double index = semu(mean_contrast(scale.percent, patch), area);
    if (index >= doubtful_semu && (!may_be_a_crease || over_creases >= doubtful_share)) {
      cv::Mat whole;
      cv::resize(patch, whole, cells.values.size());
      whole = whole > 100;
      auto mura = cells.blemish(BlemishKind::mura, whole);
      mura.semu = index;
      mura.colour = contrast.at<float>(top) > 0 ? "light" : "dark";
      mura.is_sure = index >= sure_semu && over_creases > 1;
      found.push_back({whole, mura});
    }
  }
}

// A supple surface follows a wide cloud too. A stiff one does not, but it leaves more of a sound panel's shading, which
// lies near the edge.
void add_clouds(const Cells& cells, Percent banding, std::vector<Patch>& found) {
  constexpr double deviations = 5;
  constexpr double least_share = 0.04;
  const auto contrast = smoothed(without_shading(shrunk_to(cells.values, 120), 3), 2);
  cv::Mat usual = usual_at_the_rim(contrast.size());
  usual += (1 + 0.2 * smoothed(usual, 5)) * std::max(deviations * noise_of(contrast), banding.value);
  std::vector<Patch> clouds;
  add_patches({contrast, contrast, usual}, cells, clouds);
  std::ranges::copy_if(clouds, std::back_inserter(found),
                       [](const Patch& cloud) { return cv::mean(cloud.cells)[0] > 255 * least_share; });
}

// A rim changes quickly towards the edge, but slowly along it. So each row near an edge is held against its own course.
// The result is in percent, and zero in the middle and in the corners.
cv::Mat1f against_course_of_rim(const cv::Mat1f& percent) {
  const int shorter_side = std::min(percent.cols, percent.rows);
  const int depth = shorter_side / 5;
  cv::Mat1f contrast(percent.size(), 0.0F);
  const auto follow = [&](const cv::Mat& from, cv::Mat into) {
    const cv::Mat1d row = from.clone().reshape(1, 1);
    const auto course = moving_median({row[0], row.total()}, row.total() / 4);
    for (int place = depth; place < row.cols - depth; ++place) {
      into.at<float>(place) = static_cast<float>(row(place) - course[place]);
    }
  };
  for (int inset = 0; inset < depth; ++inset) {
    for (const int y : {inset, percent.rows - 1 - inset}) {
      follow(percent.row(y), contrast.row(y));
    }
    for (const int x : {inset, percent.cols - 1 - inset}) {
      follow(percent.col(x), contrast.col(x));
    }
  }
  return contrast;
}

void add_edge_patches(const Cells& cells, Percent banding, std::vector<Patch>& found) {
  constexpr double deviations = 6.5;
  constexpr double share_of_rim = 0.3;
  constexpr double least_percent = 2;
  const auto contrast = against_course_of_rim(smoothed(without_shading(shrunk_to(cells.values, 120), 6), 1.5));
  const double texture = std::max({deviations * noise_of(contrast, contrast != 0), banding.value, least_percent});
  add_patches({contrast, contrast, usual_at_the_rim(contrast.size()) * share_of_rim + texture}, cells, found);
}

// Each patch shows at several scales. A strong one also drags its surroundings along, which leaves a weak halo.
std::vector<Blemish> distinct(std::vector<Patch> patches) {
  std::ranges::stable_sort(patches, std::greater{}, [](const Patch& patch) {
    return std::pair{patch.mura.is_sure, patch.mura.semu};
  });
  std::vector<Blemish> found;
  std::vector<cv::Mat1f> distances;
  for (const auto& [cells, mura] : patches) {
    bool is_new = found.size() < most_patches;
    for (std::size_t at = 0; at < found.size() && is_new; ++at) {
      double nearest = 0;
      cv::minMaxLoc(distances[at], &nearest, nullptr, nullptr, nullptr, cells);
      const bool may_be_its_halo = found[at].semu > 1.5 * mura.semu;
      is_new = nearest > (may_be_its_halo ? 1.2 : 0.1);
    }
    if (is_new) {
      found.push_back(mura);
      cv::distanceTransform(~cells, distances.emplace_back(), cv::DIST_L2, 3);
      distances.back() /= std::sqrt(cv::countNonZero(cells));
    }
  }
  return found;
}

}  // namespace

double semu(Percent contrast, double square_millimetres) {
  return contrast.value / (1.97 / std::pow(square_millimetres, 0.33) + 0.72);
}

std::vector<Blemish> find_mura(const cv::Mat& light, Millimetres pixel, Percent banding) {
  constexpr double deviations = 6.5;
  constexpr int coarsest = 40;
  const Cells cells{light, pixel};
  const int finest = std::max(cells.values.cols, cells.values.rows);
  std::vector<Patch> patches;
  cv::Mat percent;
  cv::Mat shaded;
  for (int level = 0; finest >> level >= coarsest; ++level) {
    // A supple surface leaves least of the shading. The two coarser scales need a stiffer one, which leaves wide
    // patches.
    const int side = finest >> level;
    if (level % 2 == 0) {
      shaded = shrunk_to(cells.values, side);
      percent = without_shading(shaded, level == 0 ? 10 : 6);
    }
    const auto scaled = shrunk_to(percent, side);
    const auto contrast = against_surroundings(scaled);
    const double texture = std::max(deviations * texture_of(scaled, contrast, banding), banding.value);
    add_patches(
        {scaled, contrast, usual_at_the_rim(contrast.size()) + texture, 2 * slope_of_shading(shaded, percent, side)},
        cells, patches);
  }
  add_clouds(cells, banding, patches);
  add_edge_patches(cells, banding, patches);
  const auto rim = beyond_a_usual_rim(cells.values);
  add_patches({rim, rim, cv::Mat1f(rim.size(), 2)}, cells, patches);
  return distinct(std::move(patches));
}

}  // namespace panelqc
