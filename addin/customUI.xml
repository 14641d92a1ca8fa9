<?xml version="1.0" encoding="UTF-8"?>
<!-- A control's label and tips are the entries of its id in nanzan_tt/messages/ribbon.toml. An id such as solve_2
     uses the entry solve_n with that number. A tag is an action's name, then its stage, choice or file type. -->
<customUI xmlns="http://schemas.microsoft.com/office/2006/01/customui">
  <ribbon>
    <tabs>
      <tab id="timetable" insertAfterMso="TabHome">
        <group id="making">
          <button id="solve_1" tag="solve:1" imageMso="MacroPlay" size="large" onAction="NanzanClick"/>
          <button id="solve_2" tag="solve:2" imageMso="MacroPlay" size="large" onAction="NanzanClick"/>
          <button id="solve_3" tag="solve:3" imageMso="MacroPlay" size="large" onAction="NanzanClick"/>
          <button id="solve_rest" tag="solve" imageMso="CalculateNow" size="large" onAction="NanzanClick"/>
          <menu id="another" imageMso="Refresh">
            <button id="another_latest" tag="another" onAction="NanzanClick"/>
            <button id="another_1" tag="another:1" onAction="NanzanClick"/>
            <button id="another_2" tag="another:2" onAction="NanzanClick"/>
            <button id="another_3" tag="another:3" onAction="NanzanClick"/>
          </menu>
          <menu id="clear" imageMso="Clear">
            <button id="clear_1" tag="clear:1" onAction="NanzanClick"/>
            <button id="clear_2" tag="clear:2" onAction="NanzanClick"/>
            <button id="clear_3" tag="clear:3" onAction="NanzanClick"/>
          </menu>
          <button id="partial" tag="partial" imageMso="TableInsert" onAction="NanzanClick"/>
        </group>
        <group id="editing">
          <button id="check" tag="check" imageMso="Spelling" size="large" onAction="NanzanClick"/>
          <button id="suggest" tag="suggest" imageMso="FindDialog" onAction="NanzanClick"/>
          <button id="apply" tag="apply" imageMso="AcceptInvitation" onAction="NanzanClick"/>
          <box id="choices" boxStyle="horizontal">
            <button id="apply_1" tag="apply:1" onAction="NanzanClick"/>
            <button id="apply_2" tag="apply:2" onAction="NanzanClick"/>
            <button id="apply_3" tag="apply:3" onAction="NanzanClick"/>
            <button id="apply_4" tag="apply:4" onAction="NanzanClick"/>
            <button id="apply_5" tag="apply:5" onAction="NanzanClick"/>
          </box>
          <button id="lock" tag="lock" imageMso="Lock" onAction="NanzanClick"/>
          <button id="unlock" tag="unlock" imageMso="SheetProtect" onAction="NanzanClick"/>
        </group>
        <group id="trouble">
          <button id="repair" tag="repair" imageMso="ControlsGallery" onAction="NanzanClick"/>
          <button id="repair_all" tag="repair-all" imageMso="RefreshAll" onAction="NanzanClick"/>
          <button id="explain" tag="explain" imageMso="Help" onAction="NanzanClick"/>
        </group>
        <group id="history">
          <button id="undo" tag="undo" imageMso="Undo" onAction="NanzanClick"/>
          <button id="redo" tag="redo" imageMso="Redo" onAction="NanzanClick"/>
        </group>
        <group id="finishing">
          <button id="weeks" tag="weeks" imageMso="FilePrintPreview" size="large" onAction="NanzanClick"/>
          <menu id="export" imageMso="FileSaveAs">
            <button id="export_xlsx" tag="export:xlsx" onAction="NanzanClick"/>
            <button id="export_csv" tag="export:csv" onAction="NanzanClick"/>
            <button id="export_fet" tag="export:fet" onAction="NanzanClick"/>
          </menu>
          <menu id="school" imageMso="FileNew">
            <button id="start" tag="start" onAction="NanzanClick"/>
            <button id="next_year" tag="next-year" onAction="NanzanClick"/>
            <button id="rename" tag="rename" onAction="NanzanClick"/>
          </menu>
          <button id="diagnosis" tag="diagnosis" imageMso="Info" onAction="NanzanClick"/>
        </group>
      </tab>
    </tabs>
  </ribbon>
</customUI>
