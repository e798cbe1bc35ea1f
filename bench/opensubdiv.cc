/* OpenSubdiv, through Bfr::Surface. Each Bézier patch is the middle face of a regular mesh of
 * 3 by 3 faces, whose limit surface is the same bicubic in the B-spline basis. */
#include "peers.h"

#include <opensubdiv/bfr/refinerSurfaceFactory.h>
#include <opensubdiv/bfr/surface.h>
#include <opensubdiv/far/topologyDescriptor.h>

#include <cmath>
#include <err.h>
#include <memory>
#include <vector>

using namespace OpenSubdiv;

static Bfr::Surface<float> surface;
static Bicubic meshes[PATCHES];

static Bicubic as_b_spline(const Bicubic &patch) {
    const double from_bezier[4][4] = {{6, -7, 2, 0}, {0, 2, -1, 0}, {0, -1, 2, 0}, {0, 2, -7, 6}};
    Bicubic mesh;
    for (int n = 0; n < 48; n++) {
        int j = n / 12, i = n / 3 % 4, k = n % 3;
        double sum = 0;
        for (int m = 0; m < 16; m++)
            sum += from_bezier[j][m / 4] * from_bezier[i][m % 4] * patch.at[m / 4][m % 4][k];
        mesh.at[j][i][k] = sum;
    }
    return mesh;
}

void opensubdiv_prepare(const Bicubic *patches) {
    std::vector<int> sides(9, 4), corners;
    for (int face = 0; face < 9; face++)
        for (int step : {0, 1, 5, 4}) corners.push_back(face / 3 * 4 + face % 3 + step);
    Far::TopologyDescriptor topology;
    topology.numVertices = 16;
    topology.numFaces = 9;
    topology.numVertsPerFace = sides.data();
    topology.vertIndicesPerFace = corners.data();
    using Factory = Far::TopologyRefinerFactory<Far::TopologyDescriptor>;
    std::unique_ptr<Far::TopologyRefiner> refiner(Factory::Create(topology, Factory::Options()));
    if (!Bfr::RefinerSurfaceFactory<>(*refiner).InitVertexSurface(4, &surface) ||
        !surface.IsRegular())
        errx(1, "OpenSubdiv finds no regular patch");
    for (int n = 0; n < PATCHES; n++) meshes[n] = as_b_spline(patches[n]);
}

void opensubdiv_evaluate(int segments, float *positions, float *normals) {
    for (const Bicubic &mesh : meshes) {
        float points[16 * 3];
        surface.PreparePatchPoints(&mesh.at[0][0][0], 3, points, 3);
        for (int j = 0; j <= segments; j++)
            for (int i = 0; i <= segments; i++, positions += 3) {
                float at[] = {float(i) / segments, float(j) / segments}, du[3], dv[3];
                surface.Evaluate(at, points, 3, positions, du, dv);
                float x = du[1] * dv[2] - du[2] * dv[1];
                float y = du[2] * dv[0] - du[0] * dv[2];
                float z = du[0] * dv[1] - du[1] * dv[0];
                float scale = 1 / std::sqrt(x * x + y * y + z * z);
                *normals++ = x * scale, *normals++ = y * scale, *normals++ = z * scale;
            }
    }
}
