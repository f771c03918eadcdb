// How one fuzzing input holds two files.
#pragma once

#include <string_view>

/// What follows this mark is saved beside the mesh, as its .cli and .prj files.
constexpr std::string_view companion_mark = "<companion>";
