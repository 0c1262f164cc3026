// Times SDSL's Hu-Tucker construction alone, and reads off its lengths.
#include <chrono>
#include <cstdint>
#include <sdsl/wavelet_trees.hpp>
#include <vector>

struct Tree {
    typedef uint64_t size_type;
};

// The weights must be positive. Returns seconds.
extern "C" double sdsl_lengths(const uint64_t *weights, size_t n, int32_t *lengths) {
    std::vector<uint64_t> counts(weights, weights + n);
    std::vector<sdsl::pc_node> nodes;
    auto start = std::chrono::steady_clock::now();
    sdsl::_hutu_shape<Tree>::construct_tree(counts, nodes);
    std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;

    // Leaves come first, and the root last.
    std::vector<int32_t> depths(nodes.size());
    for (size_t i = nodes.size() - 1; i >= n; --i)
        depths[nodes[i].child[0]] = depths[nodes[i].child[1]] = depths[i] + 1;
    std::copy(depths.begin(), depths.begin() + n, lengths);
    return elapsed.count();
}
