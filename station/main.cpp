#include "station/cli/command_line.hpp"

int main(int argc, char** argv) { return static_cast<int>(panelqc::run_command_line({argv + 1, argv + argc})); }
