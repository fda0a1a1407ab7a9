#include "shrink/rewriting.hpp"

#include "shrink/resynthesis.hpp"

namespace resqu {

namespace {

constexpr size_t most_signals = 80, most_parents_seen = 24;

class Rewriter {
public:
    Rewriter(Aig& aig, RewritingOptions options) : aig_(aig), options_(options), window_(aig) { catch_up(); }

    // The image of a gate that `readers` others will read. It takes over one hold on each operand.
    Edge conjoin(Edge left, Edge right, u32 readers) {
        const Edge built = aig_.conjoin(left, right);
        catch_up();
        hold(built, readers);
        release(left, 1);
        release(right, 1);
        if (!readers || !aig_.is_gate(built) || node(built).readers > readers) return built;
        const Edge better = replacement(built);
        catch_up();
        if (options_.keep_depth && node(better).depth > node(built).depth) return built;
        hold(better, readers);
        release(built, readers);
        return better;
    }

private:
    struct Node {
        u32 readers, depth;
        u32 last_parent, sibling;  // a list of the gates whose left operand it is
    };

    Node& node(Edge edge) { return nodes_[edge.node()]; }
    Gate gate(Edge edge) const { return aig_.gate(edge.node()); }

    void catch_up() {
        while (nodes_.size() < aig_.nodes()) {
            const Edge fresh = Edge::of(u32(nodes_.size()));
            nodes_.push({});
            if (!aig_.is_gate(fresh)) continue;
            node(fresh).depth = 1 + std::max(node(gate(fresh).left).depth, node(gate(fresh).right).depth);
            node(fresh).sibling = std::exchange(node(gate(fresh).left).last_parent, fresh.node());
        }
    }

    // A gate holds its operands for as long as it has readers.
    void hold(Edge edge, u32 count) {
        for (pending_.push(edge); !pending_.empty(); count = 1) {
            const Edge next = pending_.pop();
            if (!aig_.is_gate(next) || !count) continue;
            if (!node(next).readers) pending_.push(gate(next).left), pending_.push(gate(next).right);
            node(next).readers += count;
        }
    }
    void release(Edge edge, u32 count) {
        for (pending_.push(edge); !pending_.empty(); count = 1) {
            const Edge next = pending_.pop();
            if (!aig_.is_gate(next)) continue;
            assert(node(next).readers >= count);
            if (!(node(next).readers -= count)) pending_.push(gate(next).left), pending_.push(gate(next).right);
        }
    }

    // While it looks, the gates of the window that only `root` keeps alive have no readers.
    Edge replacement(Edge root) {
        window_.open(root);
        const size_t inner = window_.nodes().size() - window_.leaves();
        const u32 readers = std::exchange(node(root).readers, 0);
        freed_.clear();
        for (size_t i = window_.nodes().size(); i-- > window_.leaves();) {
            if (const Edge next = window_.nodes()[i]; !node(next).readers) {
                freed_.push(next);
                --node(gate(next).left).readers, --node(gate(next).right).readers;
            }
        }
        const bool has_others = offer_signals();
        for (Edge next : freed_) ++node(gate(next).left).readers, ++node(gate(next).right).readers;
        node(root).readers = readers;
        const bool is_tree = inner + 1 == window_.leaves();
        if (is_tree && !has_others) return root;
        const size_t gates = freed_.size() - !(options_.sideways && freed_.size() > 1);
        return resynthesis_.find(window_.table(root), gates) ? resynthesis_.build(aig_) : root;
    }

    // The window's nodes that stay, and the live gates that read only those. True if there are any of these.
    bool offer_signals() {
        const size_t own = window_.nodes().size();
        resynthesis_.clear();
        for (size_t i = 0; i < window_.nodes().size(); ++i) {
            const Edge signal = window_.nodes()[i];
            if (i >= window_.leaves() && !node(signal).readers) continue;
            resynthesis_.offer(signal, window_.table(signal));
            u32 next = node(signal).last_parent;
            for (size_t seen = 0; next && seen < most_parents_seen; ++seen, next = nodes_[next].sibling) {
                const Edge parent = Edge::of(next);
                if (window_.nodes().size() == most_signals) break;
                if (node(parent).readers && !window_.has(parent) && window_.has(gate(parent).right))
                    window_.add(parent);
            }
        }
        return window_.nodes().size() > own;
    }

    Aig& aig_;
    const RewritingOptions options_;
    Window window_;
    Resynthesis resynthesis_;
    Buffer<Node> nodes_;
    Buffer<Edge> pending_, freed_;
};

}  // namespace

Buffer<Edge> rewrite(Aig& aig, Span<Gate> gates, const std::vector<Edge>& roots, RewritingOptions options,
                     Progress& progress) {
    Buffer<u32> readers(aig.first_gate() + gates.size(), 0);
    for (Edge root : roots) ++readers[root.node()];
    for (const Gate& gate : gates) ++readers[gate.left.node()], ++readers[gate.right.node()];
    Buffer<Edge> images;
    for (u32 node = 0; node < aig.first_gate(); ++node) images.push(Edge::of(node));
    const auto image = [&](Edge edge) { return images[edge.node()] ^ edge.negated(); };
    Rewriter rewriter(aig, options);
    for (const Gate& gate : gates) {
        images.push(rewriter.conjoin(image(gate.left), image(gate.right), readers[images.size()]));
        progress.report_rarely("rewriting", images.size(), readers.size());
    }
    return images;
}

}  // namespace resqu
