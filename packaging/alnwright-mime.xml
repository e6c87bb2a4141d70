<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="text/x-stockholm">
    <comment>Stockholm alignment</comment>
    <sub-class-of type="text/plain"/>
    <magic priority="70"><match type="string" offset="0" value="# STOCKHOLM"/></magic>
    <glob pattern="*.sto"/>
    <glob pattern="*.stk"/>
    <glob pattern="*.sth"/>
    <glob pattern="*.stockholm"/>
  </mime-type>
  <mime-type type="text/x-pir-alignment">
    <comment>PIR alignment</comment>
    <sub-class-of type="text/plain"/>
    <magic priority="60"><match type="string" offset="0:256" value="&gt;P1;"/></magic>
    <glob pattern="*.ali"/>
    <glob pattern="*.pir"/>
  </mime-type>
</mime-info>
