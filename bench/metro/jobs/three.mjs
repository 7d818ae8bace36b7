import { BoxGeometry, Mesh, MeshBasicMaterial, Raycaster, Scene, Vector3 } from 'three';

const scene = new Scene();
const [box, paint] = [new BoxGeometry(), new MeshBasicMaterial()];
for (let i = 0; i < 100; i++) scene.add(new Mesh(box, paint));

globalThis.job = (orders) => {
  scene.children.forEach((mesh, i) => {
    mesh.position.set(i % 10, Math.floor(i / 10), -5);
    mesh.rotation.set(orders[i].total, i, 0);
  });
  scene.updateMatrixWorld();
  return Array.from({ length: 10 }, (_, i) => {
    const ray = new Raycaster(new Vector3(i, i, 0), new Vector3(0, 0, -1));
    return ray.intersectObjects(scene.children).map(({ distance }) => distance.toFixed(6));
  });
};
