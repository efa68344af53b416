import { listAll } from "./api.js";
import { loadCoupons, setUpCoupons } from "./coupons.js";
import { byId } from "./dom.js";
import { setUpKey } from "./key.js";
import { loadMaterials, setUpMaterials } from "./materials.js";
import { loadWindow, offerCoupons, setUpWindow } from "./window.js";

setUpKey();
setUpCoupons(offerCoupons);
setUpWindow();
setUpMaterials();

try {
  const [materials, sets] = await Promise.all([listAll("materials"), listAll("parameter-sets")]);
  await Promise.all([loadCoupons(materials), loadWindow(materials, sets)]);
  loadMaterials(sets);
} catch (problem) {
  byId("trouble").textContent =
    `The stored data could not be loaded. ${problem.message} Reload to try again.`;
  byId("trouble").hidden = false;
}
