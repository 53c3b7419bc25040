<?xml version="1.0" encoding="UTF-8"?>
<tileset version="1.8" tiledversion="1.8.2" name="props" tilewidth="98" tileheight="88" tilecount="21" columns="0">
 <grid orientation="orthogonal" width="1" height="1"/>
 <tile id="0">
  <image width="98" height="88" source="props/inn.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="6" y="56" width="80" height="32"/>
  </objectgroup>
 </tile>
 <tile id="1">
  <image width="76" height="78" source="props/bakery.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="5" y="48" width="66" height="30"/>
  </objectgroup>
 </tile>
 <tile id="2">
  <image width="70" height="64" source="props/cottage.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="6" y="38" width="58" height="26"/>
  </objectgroup>
 </tile>
 <tile id="3">
  <image width="74" height="72" source="props/farmhouse.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="4" y="46" width="65" height="26"/>
  </objectgroup>
 </tile>
 <tile id="4">
  <image width="84" height="86" source="props/mill-1.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="5" y="50" width="72" height="36"/>
  </objectgroup>
  <animation>
   <frame tileid="4" duration="190"/>
   <frame tileid="5" duration="190"/>
   <frame tileid="6" duration="190"/>
  </animation>
 </tile>
 <tile id="5">
  <image width="84" height="86" source="props/mill-2.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="5" y="50" width="72" height="36"/>
  </objectgroup>
 </tile>
 <tile id="6">
  <image width="84" height="86" source="props/mill-3.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="5" y="50" width="72" height="36"/>
  </objectgroup>
 </tile>
 <tile id="7">
  <image width="54" height="60" source="props/oak.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="22" y="53" width="10" height="7"/>
  </objectgroup>
 </tile>
 <tile id="8">
  <image width="50" height="62" source="props/elm.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="21" y="56" width="8" height="6"/>
  </objectgroup>
 </tile>
 <tile id="9">
  <image width="46" height="58" source="props/maple.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="19" y="52" width="8" height="6"/>
  </objectgroup>
 </tile>
 <tile id="10">
  <image width="38" height="42" source="props/apple-tree.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="16" y="37" width="6" height="5"/>
  </objectgroup>
 </tile>
 <tile id="11">
  <image width="38" height="62" source="props/pine.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="15" y="56" width="8" height="6"/>
  </objectgroup>
 </tile>
 <tile id="12">
  <image width="24" height="19" source="props/bush.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="4" y="11" width="16" height="8"/>
  </objectgroup>
 </tile>
 <tile id="13">
  <image width="24" height="19" source="props/rose-bush.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="4" y="11" width="16" height="8"/>
  </objectgroup>
 </tile>
 <tile id="14">
  <image width="32" height="42" source="props/well.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="3" y="28" width="26" height="14"/>
  </objectgroup>
 </tile>
 <tile id="15">
  <image width="46" height="44" source="props/stall.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="3" y="30" width="40" height="14"/>
  </objectgroup>
 </tile>
 <tile id="16">
  <image width="11" height="34" source="props/lamp.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="3" y="30" width="5" height="4"/>
  </objectgroup>
 </tile>
 <tile id="17">
  <image width="27" height="21" source="props/barrels.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="2" y="12" width="23" height="9"/>
  </objectgroup>
 </tile>
 <tile id="18">
  <image width="26" height="16" source="props/bench.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="1" y="9" width="24" height="7"/>
  </objectgroup>
 </tile>
 <tile id="19">
  <image width="20" height="25" source="props/signpost.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="7" y="21" width="6" height="4"/>
  </objectgroup>
 </tile>
 <tile id="20">
  <image width="22" height="30" source="props/scarecrow.png"/>
  <objectgroup draworder="index" id="2">
   <object id="1" x="8" y="26" width="6" height="4"/>
  </objectgroup>
 </tile>
</tileset>
