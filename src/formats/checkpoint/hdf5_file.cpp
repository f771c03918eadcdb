#include "formats/checkpoint/hdf5_file.hpp"

#include <type_traits>

namespace shoal {
namespace {

template <class Result>
Result checked(Result result) {
  if (result >= 0) return result;
  std::string cause = "no reason given";
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* found) {
    if (depth == 0 && error->desc) *static_cast<std::string*>(found) = error->desc;
    return herr_t{0};
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  H5Eclear2(H5E_DEFAULT);
  fail(Status::file, "HDF5 failed: ", cause);
}

struct Types {
  hid_t stored, native;
};

template <class Value>
Types types_of() {
  if constexpr (std::is_same_v<Value, double>) return {H5T_IEEE_F64LE, H5T_NATIVE_DOUBLE};
  if constexpr (std::is_same_v<Value, int64_t>) return {H5T_STD_I64LE, H5T_NATIVE_INT64};
  return {H5T_STD_U8LE, H5T_NATIVE_UCHAR};
}

/// Without the clock's time in it, the same state gives the same file.
Hdf5Object creation_list(hid_t kind) {
  Hdf5Object list(H5Pcreate(kind));
  checked(H5Pset_obj_track_times(list, false));
  return list;
}

/// Many cluster file systems have no locks, and a checkpoint never changes under its final name.
Hdf5Object access_list() {
  Hdf5Object list(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
  checked(H5Pset_file_locking(list, false, true));
#endif
  return list;
}

/// ROMIO, MPICH's file layer, takes all before a colon for the kind of file system, unless it is told one.
std::string path_for_mpi(const std::string& path) {
#ifdef ROMIO_VERSION
  if (path.find(':') != std::string::npos) return "ufs:" + path;
#endif
  return path;
}

Hdf5Object line_of(hsize_t length) { return Hdf5Object(H5Screate_simple(1, &length, nullptr)); }

Hdf5Object part_of(hid_t array, hsize_t first, hsize_t count) {
  Hdf5Object space(H5Dget_space(array));
  checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr));
  return space;
}

}  // namespace

Hdf5Object::Hdf5Object(hid_t id) : id_(checked(id)) {}

Hdf5Object::~Hdf5Object() {
  if (id_ >= 0) H5Idec_ref(id_);
}

void Hdf5Object::close() { checked(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID))); }

Hdf5File Hdf5File::create(MPI_Comm comm, const std::string& path, int64_t user_block_bytes) {
  const Hdf5Object creation = creation_list(H5P_FILE_CREATE), access = access_list();
  checked(H5Pset_userblock(creation, user_block_bytes));
  if (comm != MPI_COMM_NULL) checked(H5Pset_fapl_mpio(access, comm, MPI_INFO_NULL));
  const std::string name = comm == MPI_COMM_NULL ? path : path_for_mpi(path);
  return Hdf5File(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, creation, access));
}

Hdf5File Hdf5File::open(const std::string& path) {
  return Hdf5File(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access_list()));
}

void Hdf5File::add_attribute(const char* name, uint64_t value) const {
  const Hdf5Object scalar(H5Screate(H5S_SCALAR));
  const Hdf5Object added(H5Acreate2(file_, name, H5T_STD_U64LE, scalar, H5P_DEFAULT, H5P_DEFAULT));
  checked(H5Awrite(added, H5T_NATIVE_UINT64, &value));
}

void Hdf5File::add_group(const std::string& name) const {
  Hdf5Object(H5Gcreate2(file_, name.c_str(), H5P_DEFAULT, creation_list(H5P_GROUP_CREATE), H5P_DEFAULT))
      .close();
}

template <class Value>
void Hdf5File::add_array(const std::string& name, int64_t length, int64_t first,
                         std::span<const Value> part) const {
  const auto [stored, native] = types_of<Value>();
  const Hdf5Object creation = creation_list(H5P_DATASET_CREATE);
  checked(H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER));
  Hdf5Object array(
      H5Dcreate2(file_, name.c_str(), stored, line_of(length), H5P_DEFAULT, creation, H5P_DEFAULT));
  if (!part.empty()) {
    checked(H5Dwrite(array, native, line_of(part.size()), part_of(array, first, part.size()), H5P_DEFAULT,
                     part.data()));
  }
  array.close();
}

uint64_t Hdf5File::attribute(const char* name) const {
  const Hdf5Object found(H5Aopen(file_, name, H5P_DEFAULT));
  if (H5Sget_simple_extent_npoints(Hdf5Object(H5Aget_space(found))) != 1) {
    fail(Status::file, "its attribute ", name, " is not one number");
  }
  uint64_t value = 0;
  checked(H5Aread(found, H5T_NATIVE_UINT64, &value));
  return value;
}

std::vector<std::string> Hdf5File::names_in(const std::string& group) const {
  H5G_info_t info{};
  checked(H5Gget_info_by_name(file_, group.c_str(), &info, H5P_DEFAULT));
  std::vector<std::string> names(info.nlinks);
  for (hsize_t k = 0; k < info.nlinks; ++k) {
    const auto get_name = [&](char* name, std::size_t size) {
      return checked(
          H5Lget_name_by_idx(file_, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, k, name, size, H5P_DEFAULT));
    };
    names[k].resize(get_name(nullptr, 0));
    get_name(names[k].data(), names[k].size() + 1);
  }
  return names;
}

int64_t Hdf5File::length(const std::string& name) const {
  const Hdf5Object array(H5Dopen2(file_, name.c_str(), H5P_DEFAULT)), space(H5Dget_space(array));
  if (H5Sget_simple_extent_ndims(space) != 1) fail(Status::file, "its entry ", name, " is not a list");
  return checked(H5Sget_simple_extent_npoints(space));
}

template <class Value>
void Hdf5File::read(const std::string& name, int64_t first, std::span<Value> values) const {
  if (values.empty()) return;
  const Hdf5Object array(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
  checked(H5Dread(array, types_of<Value>().native, line_of(values.size()),
                  part_of(array, first, values.size()), H5P_DEFAULT, values.data()));
}

template void Hdf5File::add_array(const std::string&, int64_t, int64_t, std::span<const char>) const;
template void Hdf5File::add_array(const std::string&, int64_t, int64_t, std::span<const int64_t>) const;
template void Hdf5File::add_array(const std::string&, int64_t, int64_t, std::span<const double>) const;
template void Hdf5File::read(const std::string&, int64_t, std::span<char>) const;
template void Hdf5File::read(const std::string&, int64_t, std::span<int64_t>) const;
template void Hdf5File::read(const std::string&, int64_t, std::span<double>) const;

}  // namespace shoal
